"""The example river. It is made up, and lies at sea so that nobody takes it for a real one."""
