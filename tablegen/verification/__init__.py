"""Judging a transcript: its accuracy, its wrong cells and their causes. No input or output."""
