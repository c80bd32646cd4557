"""A worker process: one job a line in, one answer a line out, until its input closes."""

import sys

from .jobs import run_job

if __name__ == "__main__":
    print("ready", flush=True)
    for job in sys.stdin:
        print(run_job(job), flush=True)
