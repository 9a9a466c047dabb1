"""
Spatial scan statistics for survival and areal data, on libfrailscan.

Build a `Graph`, then `Survival` or `Areal` data, then a `Model`, and `scan`. Units are numbered
from 1.
"""
module Frailscan

import Libdl

export Graph, Survival, Areal, Model, scan, FrailscanError

include("library.jl")

__init__() = load_library()

"The version of the C library."
version() = VersionNumber(unsafe_string(ccall((:frailscan_version, libfrailscan), Cstring, ())))

include("enums.jl")
include("handles.jl")
include("data.jl")
include("models.jl")
include("scan.jl")
include("result.jl")

end
