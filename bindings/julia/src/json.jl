# JSON, for which the standard library has no reader.

"Named values in order, read as `record.key`, `record[:key]` or `record[\"key\"]`."
struct Record <: AbstractDict{String,Any}
    names::Vector{String}
    values::Dict{String,Any}
end

Record() = Record(String[], Dict{String,Any}())

function Record(pairs)
    record = Record()
    for (name, value) in pairs
        record[string(name)] = value
    end
    return record
end

function Base.setindex!(record::Record, @nospecialize(value), name::String)
    haskey(record, name) || push!(getfield(record, :names), name)
    getfield(record, :values)[name] = value
    return record
end

function Base.iterate(record::Record, i::Int = 1)
    i > length(record) && return nothing
    name = getfield(record, :names)[i]
    return Pair{String,Any}(name, record[name]), i + 1
end

Base.length(record::Record) = length(getfield(record, :names))
Base.get(record::Record, name, default) = get(getfield(record, :values), string(name), default)
Base.haskey(record::Record, name) = haskey(getfield(record, :values), string(name))
Base.getproperty(record::Record, name::Symbol) = record[name]
Base.propertynames(record::Record) = Symbol.(getfield(record, :names))

mutable struct Parser
    text::String
    at::Int
end

"Objects become `Record`s, and null becomes `missing`."
parse_json(text::String) = take_value(Parser(text, startswith(text, '\ufeff') ? 4 : 1))

malformed(parser::Parser) = refuse("the JSON is malformed at byte ", parser.at)

byte_at(parser::Parser) =
    parser.at <= ncodeunits(parser.text) ? Char(codeunit(parser.text, parser.at)) : '\0'

function take(parser::Parser, mark::Char)
    while byte_at(parser) in " \n\r\t"
        parser.at += 1
    end
    found = byte_at(parser) == mark
    parser.at += found
    return found
end

function take_value(parser::Parser)
    take(parser, '"') && return take_string(parser)
    take(parser, '[') && return take_items(take_element, parser, Any[], ']')
    take(parser, '{') && return take_items(take_member, parser, Record(), '}')
    start = parser.at
    while !(byte_at(parser) in ",]} \n\r\t\0")
        parser.at += 1
    end
    word = SubString(parser.text, start, prevind(parser.text, parser.at))
    word == "null" && return missing
    word in ("true", "false") && return word == "true"
    for type in (Int64, UInt64, Float64)
        number = tryparse(type, word)
        number === nothing || return number
    end
    return malformed(parser)
end

function take_items(take_item::Function, parser::Parser, items, closing::Char)
    take(parser, closing) && return items
    while true
        take_item(parser, items)
        take(parser, closing) && return items
        take(parser, ',') || malformed(parser)
    end
end

take_element(parser::Parser, list::Vector{Any}) = push!(list, take_value(parser))

function take_member(parser::Parser, record::Record)
    name = take(parser, '"') ? take_string(parser) : malformed(parser)
    take(parser, ':') || malformed(parser)
    record[name] = take_value(parser)
end

function take_string(parser::Parser)
    start = parser.at
    while byte_at(parser) != '"'
        byte_at(parser) == '\0' && malformed(parser)
        parser.at += byte_at(parser) == '\\' ? 2 : 1
    end
    text = parser.text[start:prevind(parser.text, parser.at)]
    parser.at += 1
    return '\\' in text ? replace(text, r"(\\u[[:xdigit:]]{4})+|\\." => unescape) : text
end

function unescape(escape::AbstractString)
    escape[2] == 'u' || return escape == "\\/" ? "/" : unescape_string(escape)
    halves = [parse(UInt16, hex; base = 16) for hex in split(escape, "\\u"; keepempty = false)]
    return transcode(String, halves)
end
