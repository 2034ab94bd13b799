"""One module a solver. Each is a function from a walk and a task to an answer."""
