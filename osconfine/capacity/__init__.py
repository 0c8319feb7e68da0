"""How far a column goes. It needs no OpenSees. The formulas are in N and mm, with one file for each source."""
