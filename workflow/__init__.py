"""The build: its plan, its steps and its report. Internal: it may change in any release."""
