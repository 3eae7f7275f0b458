"""The database: its tables, its migrations, and each thing that the server does with it."""
