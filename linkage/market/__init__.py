"""Series, prices, quotes, the NBBO and the calendar."""
