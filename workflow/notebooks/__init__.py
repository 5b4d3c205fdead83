"""Reading a paper's notebook, running it, and showing it as a page."""
