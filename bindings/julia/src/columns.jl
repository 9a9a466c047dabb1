# A vector as the library takes it. A value with a meaning keeps it, or is refused.

# Any other type of number may have a unit.
const Bare = Union{Integer,AbstractFloat,Rational,AbstractIrrational}
const Name = Union{AbstractString,Symbol,AbstractChar,Enum,Base.UUID}
const Duration = Union{Dates.Period,Dates.CompoundPeriod}
const DAYS_IN_YEAR = 365.25
const DAYS_IN = Dict("days" => 1.0, "months" => DAYS_IN_YEAR / 12, "years" => DAYS_IN_YEAR)

is_gap(value) = value === missing || value === nothing || (value isa AbstractFloat && isnan(value))

"A value as it would be typed."
label(value) = string(value)
label(value::Integer) = string(value + 0)
label(value::Bare) =
    isinteger(value) && abs(value) < 2^53 ? string(Int64(value)) : string(Float64(value))
label(value::Union{Float16,Float32}) = label(parse(Float64, string(value)))

in_days(date::Date) = Float64(Dates.value(date - Date(1970)))
in_days(moment::DateTime) = in_days(moment - DateTime(1970))
in_days(period::Dates.CompoundPeriod) = sum(in_days, period.periods; init = 0.0)
in_days(period::Dates.Week) = 7.0 * Dates.value(period)
in_days(period::Dates.FixedPeriod) = Dates.value(period) / Dates.value(typeof(period)(Dates.Day(1)))
in_days(period::Dates.Period) = Dates.value(Dates.Month(period)) * DAYS_IN["months"]

"Row i holds `labels[codes[i] + 1]`, or if `codes[i]` is -1, `numbers[i]`. Either may be `nothing`."
struct Column
    numbers::Union{Vector{Float64},Nothing}
    codes::Union{Vector{Int32},Nothing}
    labels::Vector{String}
    fact::Union{Pair{String,String},Nothing}
end

function numbers_of(number::F, values, fact = nothing) where {F}
    numbers = Float64[is_gap(value) ? NaN : number(value) for value in values]
    return Column(numbers, nothing, [], fact)
end

function labels_of(values, levels = nothing)
    labels = String[label(level) for level in something(levels, ()) if !is_gap(level)]
    code_of_label = Dict{String,Int32}(text => i - 1 for (i, text) in enumerate(labels))
    code_of_value = Dict{eltype(values),Int32}()
    new_code(text) = get!(() -> length(push!(labels, text)) - 1, code_of_label, text)
    code(value) = is_gap(value) ? -1 : get!(() -> new_code(label(value)), code_of_value, value)
    codes = Int32[code(value) for value in values]
    return Column(nothing, codes, labels, levels === nothing ? nothing : "ordered" => "yes")
end

"""
The levels of a categorical array or of one of its values, in order; or `nothing`. They are asked of
the package that the type is from, so that this one need not depend on it.
"""
function levels_of(@nospecialize(subject))
    subject isa Enum && return instances(typeof(subject))
    package = parentmodule(typeof(subject))
    isdefined(package, :levels) && applicable(package.levels, subject) || return nothing
    # DataAPI's general method gives levels for any vector at all, so the type must have its own.
    author = which(package.levels, (typeof(subject),)).module
    return Base.moduleroot(author) === Base.moduleroot(package) ? package.levels(subject) : nothing
end

# The type of the values that are there, which is narrower than that of a Vector{Any}.
function type_of_values(values)
    type = Base.nonmissingtype(eltype(values))
    isconcretetype(type) && type !== Nothing && return type
    return Union{unique(typeof(value) for value in values if !is_gap(value))...}
end

# Float64 would run long ids together.
is_too_long(value) = value isa Integer && !(-2^53 <= value <= 2^53)

"Whether the library takes codes, numbers, counts or dates in a role."
function term_of(role::String)
    role in ("map_id", "from", "to", "window") && return TERM.codes
    term(kind) = @ccall libfrailscan.frailscan_table_term(kind::Cint, role::Cstring)::Cint
    return max(term(TABLE_KIND.survival), term(TABLE_KIND.areal))
end

"A column of the table `key`, for the `role` that the library has chosen it for."
function encode(values::AbstractVector, key::String, name::String, role::String)
    type, term = type_of_values(values), term_of(role)
    levels = levels_of(values)
    if levels === nothing && !(type <: Union{Bare,AbstractString})
        levels = levels_of(first(Iterators.filter(!is_gap, values)))
    end
    levels === nothing || return labels_of(values, levels)
    if type <: Bare && role != "map_id" && !any(is_too_long, values)
        return numbers_of(value -> Float64(value), values)
    elseif type <: Union{Bare,Name} || (type <: Dates.AbstractTime && term == TERM.codes)
        return labels_of(values)
    end
    takes_dates = term == TERM.dates || role == "column" || (role == "time" && key != "data")
    if takes_dates && type <: Dates.Year # of the calendar, or of age in a life table
        return numbers_of(Dates.value, values)
    elseif takes_dates && type <: Union{Date,DateTime}
        return numbers_of(in_days, values, "calendar" => "yes")
    elseif takes_dates && type <: Union{Date,Dates.AbstractDateTime,AbstractString}
        return labels_of(values) # ISO text keeps a time zone
    elseif type <: Duration && (term == TERM.numbers || role == "population")
        return numbers_of(in_days, values, "duration" => "days")
    end
    wanted = takes_dates ? "dates" : "plain numbers"
    return refuse("$key: the column \"$name\" holds values of type $type, which `$role` cannot ",
                  "take. Convert them to $wanted or text")
end

encode(values, key::String, name::String, role::String) =
    refuse(key, ": the column \"", name, "\" is a ", typeof(values), ", not a vector")

function add_column(a::Analysis, table::String, name::String, column::Column)
    n = length(something(column.numbers, column.codes))
    numbers, codes = something(column.numbers, C_NULL), something(column.codes, C_NULL)
    @call frailscan_analysis_add_column(a.ctx::Object, a.handle::Object, table::Cstring,
                                        name::Cstring, n::Int64, numbers::Ptr{Float64},
                                        codes::Ptr{Int32}, length(column.labels)::Int64,
                                        column.labels::Ptr{Cstring})
    column.fact === nothing || describe(a, table, name, column.fact...)
end
