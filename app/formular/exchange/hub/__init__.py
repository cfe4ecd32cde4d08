"""Exchanging entries and files with the depot's other workstations, through its PostgreSQL database."""
