"""Exchange with learning management systems: question export, grading worksheets and LTI."""
