"""What users hold: results that answer any pair without another flow."""
