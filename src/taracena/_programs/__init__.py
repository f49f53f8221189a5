"""Running a 1983 program: choosing the engine, repairing, tracing, and warning of its faults."""
