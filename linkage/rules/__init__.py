"""The Options Linkage Plan as a pure state machine: an input and its time in, facts and outputs out."""
