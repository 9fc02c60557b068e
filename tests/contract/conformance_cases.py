"""Rule sets and sentences, with every string and analysis that they deliver."""

import json
from pathlib import Path

CASES = [
    json.loads(line)
    for path in sorted((Path(__file__).parent / "cases").glob("*.jsonl"))
    for line in path.read_text(encoding="utf-8").splitlines()
]
