"""
Spatial scan statistics for survival and areal data, on libfrailscan.

`scan(data, map; settings...)` finds clusters, and `report` writes them up. `simulate` and `power`
plan a study. `Frailscan.settings()` lists every setting.
"""
module Frailscan

import Libdl
using Dates: Dates, Date, DateTime

# The work is done in C, so compiling this quickly matters more than running it quickly.
Base.Experimental.@optlevel 1

export scan, report, simulate, power, FrailscanError
export Graph, Survival, Areal, Model

include("library.jl")
include("enums.jl")
include("json.jl")
include("analysis.jl")
include("jobs.jl")
include("columns.jl")
include("tables.jl")
include("maps.jl")
include("neighbors.jl")
include("settings.jl")
include("result.jl")
include("tasks.jl")
include("arrays.jl")
include("precompile.jl")

end
