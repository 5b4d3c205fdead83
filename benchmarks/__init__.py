"""Speed beside other programs, and growth with the size of the problem: `./run benchmark`."""
