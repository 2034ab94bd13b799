"""Each solver is a function from a walk and a task to an answer."""
