"""The routes, one module for each audience. They do no heavy work themselves."""
