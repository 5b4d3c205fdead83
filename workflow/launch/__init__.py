"""How a job starts.

Importing the numerical libraries takes longer than many a job's work. So a build on one machine
starts a `server` that imports them once. Each job is then only a `client`, which asks the server
to fork and to run the `step` in the copy. A job that finds no server, as on a cluster, runs the
step itself, with the same result.
"""
