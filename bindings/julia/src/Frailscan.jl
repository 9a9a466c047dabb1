"""
Spatial scan statistics for survival and areal data, on libfrailscan.

Build a `Graph`, then `Survival` or `Areal` data, then a `Model`, and `scan`. Units are numbered
from 1.
"""
module Frailscan

import Libdl

export Graph, Survival, Areal, Model, scan, FrailscanError

const libfrailscan = "libfrailscan.so.0"

function __init__()
    # Once a library is open, the loader finds it by its soname wherever it came from.
    path = get(ENV, "FRAILSCAN_LIBRARY", "")
    Libdl.dlopen(isempty(path) ? libfrailscan : path)
    return nothing
end

"The version of the C library."
version() = VersionNumber(unsafe_string(ccall((:frailscan_version, libfrailscan), Cstring, ())))

include("enums.jl")
include("handles.jl")
include("data.jl")
include("models.jl")
include("scan.jl")
include("result.jl")

end
