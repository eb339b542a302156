"""FIX sessions across connections: who may log on, and what each is owed."""
