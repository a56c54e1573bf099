"""Answers the conformance harness on standard input and output."""
import json
import sys

from filterspec.protocol import Session

session = Session()
for line in sys.stdin.buffer:
    message = json.loads(line)
    print(json.dumps({"id": message["id"], **session.answer(message)}), flush=True)
