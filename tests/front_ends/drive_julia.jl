# The Julia package. See test_settings.py for what a driver does.

using Frailscan
using Logging

function read_table(path)
    header, rows... = split.(readlines(path), ",")
    return (; (Symbol(name) => [row[i] for row in rows] for (i, name) in enumerate(header))...)
end

function keyword(name, value)
    endswith(value, ".csv") || return Symbol(name) => value
    table = read_table(value)
    return Symbol(name) => name == "curves" ? Dict(splitext(value)[1] => table) : table
end

function answer(task, keywords)
    data, map = pop!(keywords, :data, nothing), pop!(keywords, :map, nothing)
    task == "scan" && return report(scan(data, map; keywords...); format = :json)
    numbers = task == "power" ? power(map; keywords...).outcomes.p_value :
              simulate(map; keywords...)[2]
    return "[" * join(numbers, ", ") * "]"
end

disable_logging(Logging.Warn)
for (number, line) in enumerate(eachline(ARGS[1]))
    task, pairs... = split(line, "\t")
    text = try
        answer(task, Dict{Symbol,Any}(keyword(split(pair, "="; limit = 2)...) for pair in pairs))
    catch failure
        failure isa Union{FrailscanError,ArgumentError} || rethrow()
        "refused: " * sprint(showerror, failure)
    end
    write(joinpath(ARGS[2], string(number)), text)
end
