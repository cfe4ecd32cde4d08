"""The depot's PostgreSQL database: its address, the connection, and its tables."""
