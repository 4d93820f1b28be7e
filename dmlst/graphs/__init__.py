"""Integer and labelled graphs, who reaches whom, trees and orders.

Imports nothing of dmlst but `errors` and `compiled`.
"""

from dmlst.compiled import require_compiled

require_compiled()
