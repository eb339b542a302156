"""The rules on a virtual clock: a stage to play them on, and scripts to play."""
