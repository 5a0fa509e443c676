# Draws the examples' tables, from the folder `tables` into the folder `images`.
set terminal pngcairo size 720,520 font "sans,10"
set palette defined (0 "#081d3a", 1 "#0b5394", 2 "#3fa7d6", 3 "#ffffff")
unset key

set output images."/pearcey.png"
set title "|P(x, y)|"
set xlabel "y"
set ylabel "x"
plot [-10:10][-10:4] tables."/pearcey.txt" using 2:1:3 with image

set output images."/airy-pattern.png"
set title "log_{10} of the intensity"
set xlabel "defocus u"
set ylabel "radius v"
set cbrange [-5:0]
plot [-40:40][-15:15] tables."/airy_pattern.txt" using 1:2:(log10($3 + 1e-9)) with image

set output images."/angular-spectrum.png"
set title "Sources in a slab of galaxies, whose thickness is 1/20 of its distance"
set xlabel "l"
set ylabel "l (l + 1) C_l"
set logscale xy
set key bottom right
spectrum = tables."/angular_spectrum.txt"
plot [2:2000] spectrum using 1:($1 * ($1 + 1) * $2) with linespoints lw 2 pt 7 lc "#0b5394" title "oscil", \
  spectrum using 1:($1 * ($1 + 1) * $4) with lines lw 2 dt 2 lc "#b45f06" title "Limber"
