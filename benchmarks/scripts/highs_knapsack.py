"""Prints HiGHS's optimal point, or its status, with the optimality gap set to zero."""

import json
import sys

import highspy

(total, *weights), cost = json.loads(sys.argv[1])
model = highspy.Highs()
model.silent()
model.setOptionValue("mip_rel_gap", 0.0)
variables = [model.addIntegral(lb=0) for _ in weights]
model.addConstr(sum(-weight * x for weight, x in zip(weights, variables)) == total)
model.maximize(sum(c * x for c, x in zip(cost, variables)))
status = model.modelStatusToString(model.getModelStatus())
print(json.dumps([round(model.val(x)) for x in variables] if status == "Optimal" else status.lower()))
