"""Reading and writing problems, banks, submissions, rosters and plans."""
