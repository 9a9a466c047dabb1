# The table of cases that every front end must read alike.

const CASE_MAP = (id = ["01", "B", "NA", "-1_0"], x = [0, 1, 3, 7], y = [0, 0, 0, 0])

function case_records()
    text = replace(read(joinpath(ROOT, "tests", "intake", "cases.dcf"), String), r"^#.*\n"m => "")
    fields(record) = (split(field, ":"; limit = 2) for field in split(record, r"\n(?! )"))
    lines(body) = filter(!isempty, strip.(split(body, "\n")))
    return [Dict(name => lines(body) for (name, body) in fields(record))
            for record in split(strip(text), "\n\n")]
end

pairs_in(record, field) =
    [Pair(strip.(split(line, ":"; limit = 2))...) for line in get(record, field, [])]
columns_in(record, field) = Dict(name => isempty(cells) ? [] : strip.(split(cells, "|"))
                                 for (name, cells) in pairs_in(record, field))

function as_typed(cells)
    all(cell -> occursin(r"^(-?\d+(\.\d+)?)?$", cell), cells) || return cells
    return [isempty(cell) ? missing : parse(Float64, cell) for cell in cells]
end

# The library's rows count from 0, and Julia's from 1.
in_julia(text) = replace(text, r"`row \d+`" => row -> "row $(parse(Int, row[6:(end - 1)]) + 1)")

function check_case(record, base, typed)
    columns = merge(columns_in(base, "Columns"), columns_in(record, "Columns"))
    filter!(column -> !isempty(last(column)), columns)
    table = Dict{String,Any}(name => typed ? as_typed(cells) : cells for (name, cells) in columns)
    settings = Dict{Symbol,Any}(Symbol(role) => [name] for (role, name) in pairs_in(base, "Options")
                                if haskey(columns, name))
    for (name, value) in (record === base ? [] : pairs_in(record, "Options"))
        push!(get!(settings, Symbol(name), []), value)
    end
    map!(Tuple, values(settings))
    is_areal = haskey(record, "Kind")
    settings[:model] = is_areal ? :poisson : :cox
    read_table() = Frailscan.intake(table, CASE_MAP; settings...)
    if haskey(record, "Refuses")
        return @test occursin(in_julia(record["Refuses"][1]), refusal(read_table))
    end
    warnings, parts = warnings_of(read_table), get(record, "Warns", [])
    @test length(warnings) == length(parts)
    for (part, warning) in zip(parts, warnings)
        @test occursin(in_julia(part), warning)
    end
    kept = haskey(record, "Keeps") ? parse.(Int, split(record["Keeps"][1])) .+ 1 : (:)
    gives = Dict(name => cells[kept] for (name, cells) in columns_in(base, "Gives"))
    merge!(gives, columns_in(record, "Gives"))
    units = pop!(gives, "unit")
    expected = Dict(name => parse.(Float64, cells) for (name, cells) in gives)
    @test Dict(read_table()) == expected
    outcome = expected[is_areal ? "cases" : "event"]
    @test scan(table, CASE_MAP; replicates = 0, settings...).units.observed ==
          [sum(outcome[units .== id]) for id in CASE_MAP.id]
end

@testset "cases" begin
    bases = Dict()
    for record in case_records(), typed in (false, true)
        base = get!(bases, get(record, "Kind", ""), record)
        @testset "$(record["Case"][1]), $(typed ? "typed" : "as text")" begin
            check_case(record, base, typed)
        end
    end
end
