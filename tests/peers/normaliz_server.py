"""Run by the peers' Python: answers each JSON line [method, arguments of Cone] with a line, null for a refusal."""

import json
import os
import sys

from PyNormaliz import Cone

answers = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)  # whatever the library prints must stay out of the answers
for line in sys.stdin:
    question, arguments = json.loads(line)
    try:
        answer = getattr(Cone(**arguments), question)()
    except Exception as error:
        print(error, file=sys.stderr)
        answer = None
    print(json.dumps(answer, default=str), file=answers, flush=True)
