"""What the ink of a scan says of a finding, and of a transcription."""
