"""Heat shed by a metre of straight aluminium fin, 60 K above the air. Its tip is taken to shed none."""
import json
import math
import sys

CONDUCTIVITY, FILM, EXCESS = 200, 25, 60  # W/(m K), W/(m2 K), K

for line in sys.stdin:
    fin = json.loads(line)["inputs"]
    decay = math.sqrt(2 * FILM / (CONDUCTIVITY * fin["thickness"]))
    heat = CONDUCTIVITY * fin["thickness"] * decay * EXCESS * math.tanh(decay * fin["length"])
    print(json.dumps({"outputs": {"heat": heat}}), flush=True)
