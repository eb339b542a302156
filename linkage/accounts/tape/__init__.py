"""The consolidated tape and its statistics, from recorded quotes and trades."""
