"""Running many: the plan, its jobs, and the folder that they fill."""
