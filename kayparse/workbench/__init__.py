"""Tools for grammar writers. Each is a function that returns data, for any kind of grammar."""
