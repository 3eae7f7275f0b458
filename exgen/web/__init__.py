"""The web application: practice, the lecturer's pages, the LTI tool and the JSON API."""
