"""Running a 1983 program: choosing the engine, and warning of its faults."""
