# Copies a result into plain Julia values.

function read_result(ctx::Handle, result::Handle)
    n_clusters = ccall((:frailscan_result_cluster_count, libfrailscan), Int64, (Ptr{Cvoid},), result)
    n_coefficients = ccall((:frailscan_result_coefficient_count, libfrailscan), Int64,
                           (Ptr{Cvoid},), result)
    fit = merge(map(which -> fit_value(ctx, result, which), FIT_VALUE),
                map(which -> fit_array(ctx, result, which), FIT_ARRAY))
    return (clusters = [read_cluster(ctx, result, i - 1) for i in 1:n_clusters],
            fit = merge(fit, (kept_window = fit.kept_window == 1,)),
            coefficients = [read_coefficient(ctx, result, i - 1) for i in 1:n_coefficients])
end

function copy_from(owner::Handle, ptr::Ptr{T}, n::Integer) where {T}
    copied = Vector{T}(undef, n)
    GC.@preserve owner begin
        for i in 1:n
            copied[i] = unsafe_load(ptr, i)
        end
    end
    return copied
end

function read_cluster(ctx::Handle, result::Handle, index::Integer)
    n = Ref{Int64}(0)
    units = Ref{Ptr{Int32}}(C_NULL)
    direction = Ref{Cint}(0)
    check(ctx, ccall((:frailscan_result_cluster, libfrailscan), Cint,
                     (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Ref{Int64}, Ref{Ptr{Int32}}, Ref{Cint}),
                     ctx, result, index, n, units, direction))
    numbers = map(which -> cluster_value(ctx, result, index, which), CLUSTER_VALUE)
    return merge(numbers, (significant = numbers.significant == 1,
                           center = isnan(numbers.center) ? missing : Int(numbers.center) + 1,
                           direction = name_of(DIRECTION, direction[]),
                           units = Int[unit + 1 for unit in copy_from(result, units[], n[])]))
end

function cluster_value(ctx::Handle, result::Handle, index::Integer, which::Integer)
    value = Ref{Float64}(NaN)
    check(ctx, ccall((:frailscan_result_cluster_value, libfrailscan), Cint,
                     (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Cint, Ref{Float64}),
                     ctx, result, index, which, value))
    return value[]
end

function fit_value(ctx::Handle, result::Handle, which::Integer)
    value = Ref{Float64}(NaN)
    check(ctx, ccall((:frailscan_result_fit_value, libfrailscan), Cint,
                     (Ptr{Cvoid}, Ptr{Cvoid}, Cint, Ref{Float64}), ctx, result, which, value))
    return value[]
end

function fit_array(ctx::Handle, result::Handle, which::Integer)
    n = Ref{Int64}(0)
    array = Ref{Ptr{Float64}}(C_NULL)
    check(ctx, ccall((:frailscan_result_fit_array, libfrailscan), Cint,
                     (Ptr{Cvoid}, Ptr{Cvoid}, Cint, Ref{Int64}, Ref{Ptr{Float64}}),
                     ctx, result, which, n, array))
    return copy_from(result, array[], n[])
end

function read_coefficient(ctx::Handle, result::Handle, index::Integer)
    name = Ref{Ptr{UInt8}}(C_NULL)
    estimate = Ref{Float64}(NaN)
    sd = Ref{Float64}(NaN)
    check(ctx, ccall((:frailscan_result_coefficient, libfrailscan), Cint,
                     (Ptr{Cvoid}, Ptr{Cvoid}, Int64, Ref{Ptr{UInt8}}, Ref{Float64}, Ref{Float64}),
                     ctx, result, index, name, estimate, sd))
    covariate = GC.@preserve result unsafe_string(name[])
    return (covariate = covariate, estimate = estimate[], sd = sd[])
end
