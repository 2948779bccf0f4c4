import re
import sys

import islpy

print(re.search(r"\d+", str(islpy.Set(sys.argv[1]).card()))[0])
