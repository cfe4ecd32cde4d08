"""Paper: passports, protocols, journals and tags as PDF."""
