"""Who is who: which item of one order is which item of the other."""
