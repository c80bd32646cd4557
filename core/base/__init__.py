"""What every other folder needs: language, settings, feedback, verdict codes and array types."""
