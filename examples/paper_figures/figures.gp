# Draws the five figures from the tables in the directory `tables` into the directory `images`.
set encoding utf8
set terminal pngcairo size 800,400 font "sans,10"
set style line 1 linecolor rgb "#0b4f9e" linewidth 1.6
set style line 2 linecolor rgb "#d9731a" linewidth 1
set style line 3 linecolor rgb "#606060" linewidth 1 dashtype 2
set bmargin 5.5
set key at screen 0.54, 0.04 center center horizontal reverse Left width 2
set xlabel "ω"
set ylabel "truth − rule"
set format y "%g"

table(name) = tables."/".name.".dat"
image(name) = images."/".name.".png"
scaled(error, omega, power) = omega > 1 ? error / omega**power : error

set xrange [0:80]

set output image("two-point-derivative")
set title "Two-point first derivative"
set yrange [-2e-3:2e-3]
plot table("two_point") using 1:(scaled($3, $1, 1)) with lines linestyle 2 title "fitted, over ω", \
     "" using 1:2 with lines linestyle 3 title "Leibniz", \
     "" using 1:(scaled($2, $1, 1)) with lines linestyle 1 title "Leibniz, over ω"

set output image("four-point-derivative")
set title "Four-point first derivative"
set yrange [-2e-5:2e-5]
plot table("four_point") using 1:(scaled($3, $1, 1)) with lines linestyle 2 title "fitted, over ω", \
     "" using 1:2 with lines linestyle 3 title "Leibniz", \
     "" using 1:(scaled($2, $1, 1)) with lines linestyle 1 title "Leibniz, over ω"

set output image("second-derivative")
set title "Three-point second derivative"
set yrange [-3e-3:3e-3]
plot table("second") using 1:(scaled($3, $1, 2)) with lines linestyle 2 title "fitted, over ω²", \
     "" using 1:(scaled($2, $1, 1)) with lines linestyle 3 title "Leibniz, over ω", \
     "" using 1:(scaled($2, $1, 2)) with lines linestyle 1 title "Leibniz, over ω²"

set xrange [0:500]
set samples 1000

set output image("simpson")
set title "Simpson's rule on [0.9, 1.1]"
set yrange [-8e-5:8e-5]
plot table("simpson") using 1:2 with lines linestyle 1 linewidth 1 title "Simpson", \
     0.0025 / x linestyle 3 title "±0.0025/ω", -0.0025 / x linestyle 3 notitle

set output image("fitted-simpson")
set title "The exponentially fitted Simpson rule on [0.9, 1.1]"
set yrange [-1e-2:1e-2]
plot table("simpson") using 1:3 with lines linestyle 2 title "fitted", \
     "" using 1:2 with lines linestyle 1 title "Simpson"
