# The frailty scan of simulated patients on a 6 x 6 grid, where survival is short in one corner.

using Frailscan

side = 6
x = [(k - 1) % side for k in 1:side^2]
y = [div(k - 1, side) for k in 1:side^2]
neighbors = [(i, j) for i in 1:side^2 for j in 1:i if abs(x[i] - x[j]) + abs(y[i] - y[j]) == 1]
graph = Graph(x, y; neighbors = neighbors)

unit = repeat(collect(1:side^2), inner = 20)
age = 60 .+ 10 .* randn(length(unit))
in_corner = (x[unit] .< 2) .& (y[unit] .< 2)
hazard = 0.2 .* exp.(0.03 .* (age .- 60) .+ 1.5 .* in_corner)
death = -log.(1 .- rand(length(unit))) ./ hazard
patients = Survival(unit, min.(death, 10), death .<= 10; covariates = (age = age,))

result = scan(graph, Model(:frailty, patients); replicates = 199)
for cluster in result.clusters
    println(cluster.units, " ", cluster.direction, ": calibrated p = ", cluster.p_calibrated,
            ", hazard ratio ", round(cluster.hazard_ratio, digits = 2))
end
