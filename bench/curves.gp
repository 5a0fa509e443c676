# Draws time and error against omega from the benchmark's output, whose path is in `results`.
set terminal pngcairo size 1000,640 font "sans,10"
set output "docs/images/performance.png"
set multiplot layout 2,2
set logscale y
set format y "10^{%T}"
set format x "10^{%.0f}"
set xrange [-6:15]
set xtics 3
set grid lc rgb "#dddddd"
set style data linespoints

points(row, side) = sprintf("< grep '^time %s [-0-9]* %s ' '%s' | sort -k3,3n", row, side, results)
rows = "curve_finite curve_half_line"
sides = "integrate sweep gsl ooura"
array titles = ["e^x cos ωx on [0.1, 1.1]", "e^{-x} cos ωx on [0, ∞)"]
array names = ["oscil, one integral", "oscil, in a sweep", "GSL (QAWO, QAWF)", "Boost (Ooura)"]
set linetype 1 lc rgb "#0b5394" lw 2 pt 7 ps 0.6
set linetype 2 lc rgb "#3fa7d6" lw 2 pt 5 ps 0.6
set linetype 3 lc rgb "#d1495b" lw 2 pt 9 ps 0.8
set linetype 4 lc rgb "#e09f1f" lw 2 pt 13 ps 0.8

unset key
set ylabel "nanoseconds per frequency"
set yrange [0.5:1e7]
do for [r = 1:2] {
  set title titles[r]
  plot for [s = 1:r + 2] points(word(rows, r), word(sides, s)) using 3:5 lt s
}

unset title
set xlabel "ω"
set ylabel "relative error, asking for 10^{-10}"
set yrange [5e-18:1e3]
set ytics 1e-16, 1e4
clip(e) = e < 1e-17 ? 1e-17 : (e < 100 ? e : 100)
errors(r, s) = points(word(rows, r), word(sides, s))
set key top left
plot for [s = 1:3] errors(1, s) using 3:(clip($7)) lt s title names[s], \
  keyentry with linespoints lt 4 title names[4]
unset key
plot for [s = 1:4] errors(2, s) using 3:(clip($7)) lt s
