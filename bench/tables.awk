# Usage: awk -v machine=TEXT -f tables.awk RESULTS PAGE
# Copies the page, with fresh tables between each <!-- table: NAME --> and <!-- end -->.

function figure(x) { return x >= 100 ? sprintf("%.0f", x) : sprintf(x >= 10 ? "%.1f" : "%.2f", x) }

function duration(ns) {
  if (ns >= 1e9) return figure(ns / 1e9) " s"
  if (ns >= 1e6) return figure(ns / 1e6) " ms"
  return ns >= 1e3 ? figure(ns / 1e3) " µs" : figure(ns) " ns"
}

function percent(row, side) {
  return (row, side) in cases ? sprintf("%.1f%%", 100 * flagged[row, side] / cases[row, side]) : ""
}

function headline(work, peer, row) {
  printf "| %s | %s | **%s** | %s | %s |\n", work, peer, figure(ratio[row, mean]),
    least[row] == most[row] ? "" : figure(least[row]) " to " figure(most[row]),
    flagged[row, "oscil"] + flagged[row, "peer"] == 0 ? "" : \
      percent(row, "oscil") " / " percent(row, "peer")
}

function summary() {
  print machine "; lanes: " lanes ".\n"
  print "| Work | Peer | Peer's time over ours | Range over the cases | Not converged |"
  print "|---|---|---|---|---|"
  headline("Sweep of 4,096 ω in [1, 1e4], sampling included", "GSL QAWO", "sweep")
  headline("The same at plain `-O2`", "GSL QAWO", "sweep_O2")
  headline("The same with ω in [1e6, 1e10]", "oscil in the first row", "high_sweep")
  headline("The same shuffled", "oscil in the first row", "shuffled_sweep")
  headline("Sweep of 1e6 ω on two OpenMP threads", "One thread", "two_threads")
  headline("The same with `std::thread`, at plain `-O2`", "One thread", "two_threads_O2")
  headline("Half-line sweep of 4,096 ω in [0.01, 10]", "The faster of Ooura and QAWF", "half_line")
  headline("One integral, at ω = 1, 30, 1e3 and 1e6", "GSL QAWO, setting its table", "single")
  headline("The same", "GSL QAWO, its table already set", "single_reused_table")
  headline("The same by a plan, at plain `-O2`", "GSL QAWO, its table already set", "planned_finite_O2")
  headline("One integral of a kinked, a singular or a costly f", "GSL QAWO, setting its table",
    "hard_single")
  headline("Sweep of 256 ω of those", "GSL QAWO", "hard_sweep")
  headline("One integral on a half-line, at ω = 3", "Boost's Ooura", "single_half_line")
  headline("The same without `find_lines`", "Boost's Ooura", "lean_half_line")
  headline("The same by a plan, at plain `-O2`", "Boost's Ooura", "planned_half_line_O2")
  headline("One integral with a stationary point, at ω = 30, 1e3 and 1e6",
    "2,500 evaluations of its integrand", "phase_single")
  headline("Sweep of 4,096 ω of that, sampling included", "Our integrals one by one", "phase_sweep")
  headline("Hankel sweep of 4,096 k on a half-line, sampling included",
    "FFTLog, making its kernel", "hankel_sweep")
  headline("The same by a plan, at plain `-O2`", "FFTLog, its kernel kept", "planned_fftlog_O2")
  headline("The same", "Our sweep without a plan", "planned_hankel_O2")
  headline("One integral against J₀ on a finite range, at k = 0.1, 1, 10 and 100", "GSL QAGS",
    "hankel_finite")
  headline("The same on a half-line", "GSL QAGIU", "hankel_half_line")
  headline("A product of weights that make a thousand turns", "oscil with one factor inside f",
    "product")
  headline("0F1 basis of 33 orders, λ = 0.5, 5, 20, 200", "`gsl_sf_bessel_jl_steed_array`", "basis")
  headline("One 0F1, b = 2.5 and 10.5, the same λ", "Boost.Math", "hyp0f1")
  headline("`leibniz`", "The formula by hand", "leibniz")
  headline("`simpson`", "The formula by hand", "simpson")
  headline("The sweep's inner loop", "As many multiply-adds at peak rate", "share_of_peak")
}

function headlines() {
  print "| Work | Peer | Times as fast |\n|---|---|---|"
  print "| 4,096 frequencies on a finite range | GSL QAWO | " figure(ratio["sweep", mean]) " |"
  print "| The same at plain `-O2` | GSL QAWO | " figure(ratio["sweep_O2", mean]) " |"
  print "| 4,096 frequencies on a half-line | Boost's Ooura, or GSL QAWF if faster | " \
    figure(ratio["half_line", mean]) " |"
  print "| A Hankel transform at 4,096 k | FFTLog, tuned, making its kernel | " \
    figure(ratio["hankel_sweep", mean]) " |"
  print "| The same by a plan, at `-O2` | FFTLog, tuned, its kernel kept | " \
    figure(ratio["planned_fftlog_O2", mean]) " |"
  print "| One integral | GSL QAWO, setting its table | " figure(ratio["single", mean]) " |"
  print "| The same by a plan, at `-O2` | GSL QAWO, its table already set | " \
    figure(ratio["planned_finite_O2", mean]) " |"
  print "| One integral on a half-line | Boost's Ooura | " \
    figure(ratio["single_half_line", mean]) " |"
  print "| The same by a plan, at `-O2` | Boost's Ooura | " \
    figure(ratio["planned_half_line_O2", mean]) " |"
  print "| In Python, one integral on a half-line | SciPy's `quad` | " \
    figure(ratio["python_single", mean]) " |"
  print "| In Python, 4,096 frequencies there | A loop of `quad` | " \
    figure(ratio["python_sweep", mean]) " |"
}

function amplitudes(    i, j, key, name, omegas, sweep, single) {
  split("1 30 1e3 1e6", omegas)
  print "| Amplitude | Sweep | ω = 1 | ω = 30 | ω = 1e3 | ω = 1e6 |\n|---|---|---|---|---|---|"
  for (i = 1; i <= 8; ++i) {
    name = names[i]
    sweep = i <= 5 ? "sweep" : "hard_sweep"
    single = i <= 5 ? "single" : "hard_single"
    printf "| %s | %s× (%d / %d) |", labels[i], figure(ratio[sweep, name]),
      calls[sweep, name, "oscil"], calls[sweep, name, "peer"]
    for (j = 1; j <= 4; ++j) {
      key = name "@" omegas[j]
      printf " %s× (%d / %d) |", figure(ratio[single, key]), calls[single, key, "oscil"],
        calls[single, key, "peer"]
    }
    print ""
  }
}

function tables(    grids, i, n, row, fftw, worst) {
  split("even printed uneven logarithmic", grids)
  print "| N = M | Even | Even, printed | Jittered | Logarithmic | FFTW | Error |"
  print "|---|---|---|---|---|---|---|"
  for (n = 1000; ("even_table", n, "peer") in time; n *= 10) {
    fftw = time["even_table", n, "peer"]
    worst = 0
    printf "| %d |", n
    for (i = 1; i <= 4; ++i) {
      row = grids[i] "_table"
      printf " %s (%s×) |", duration(time[row, n, "oscil"]), figure(time[row, n, "oscil"] / fftw)
      if (error[row, n, "oscil"] + 0 > worst + 0) worst = error[row, n, "oscil"]
    }
    printf " %s | %s |\n", duration(fftw), worst
  }
}

function orders(    list, i) {
  print "| Order | One integral | Sweep |\n|---|---|---|"
  for (i = 1; i <= split("0 10 30 70 100 300 1000 10000", list); ++i) {
    printf "| %d | %s | %s |\n", list[i], duration(time["hankel_order", list[i], "one"]),
      duration(time["hankel_order", list[i], "sweep"])
  }
}

function table_hankel(    keys, i, j, kinds, base) {
  split("smooth noisy", kinds)
  base = time["table_hankel_O2", "function", "smooth"]
  print "| Table | Smooth | Noisy |\n|---|---|---|"
  for (i = 1; i <= split("0 2 20 200 2000 million", keys); ++i) {
    printf "| %s |", keys[i] == "million" ? "1e6 rows, J₀" : "3,000 rows, l = " keys[i]
    for (j = 1; j <= 2; ++j) {
      printf " %s (%s×) |", duration(time["table_hankel_O2", keys[i], kinds[j]]),
        figure(time["table_hankel_O2", keys[i], kinds[j]] / base)
    }
    print ""
  }
}

function beside_release(work, row, name, side,    now, then) {
  now = time[row "_O2", name, side]
  then = time[row "_release", name, side]
  if (then) printf "| %s | %s | %s | %s |\n", work, duration(now), duration(then), figure(then / now)
}

function release() {
  print "| Work | Now | Version 0.2 | Times as fast |\n|---|---|---|---|"
  beside_release("An even table, N = M = 30,000", "even_table", 30000, "oscil")
  beside_release("3,000 noisy rows, l = 0", "table_hankel", 0, "noisy")
  beside_release("1e6 smooth rows, J₀", "table_hankel", "million", "smooth")
  beside_release("1e6 noisy rows, J₀", "table_hankel", "million", "noisy")
}

function beside_peer(work, peer, row, name) {
  printf "| %s | %s | %s |\n", work, peer, figure(ratio[row, name])
}

function python() {
  print "| Work | Peer | Peer's time over ours |\n|---|---|---|"
  beside_peer("One integral on a half-line, at ω = 3", "SciPy's `quad`", "python_single", mean)
  beside_peer("The same, each with its default tolerance", "SciPy's `quad`",
    "python_single_defaults", mean)
  beside_peer("A sweep of 4,096 ω in [0.01, 10]", "A loop of `quad`", "python_sweep", mean)
  beside_peer("ξ(r) at 1,000 r from 1,000 rows", "mcfit", "python_correlation", "linear")
  beside_peer("The same on `log_x`", "mcfit", "python_correlation", "log_x")
  beside_peer("A Hankel transform at 256 k", "hankel, tuned, its nodes kept", "python_hankel",
    "exponential")
}

function products(    keys, text, i) {
  split("two three", keys)
  split("j₅ j₁₀;j₅ j₁₀ j₁₅", text, ";")
  print "| Weight | `rel_tol` 1e-6 | `rel_tol` 1e-10 |\n|---|---|---|"
  for (i = 1; i <= 2; ++i) {
    printf "| %s | %s | %s |\n", text[i], duration(time["cubic_product", keys[i], "loose"]),
      duration(time["cubic_product", keys[i], "tight"])
  }
}

BEGIN {
  mean = "geometric_mean"
  split("reciprocal exponential runge gaussian logarithm kinked singular costly", names)
  split("1/(1+x) on [0.9, 1.1];eˣ on [0, 1];1/(1+25x²) on [−1, 1];(1+x)e^(−x²) on [−2, 3];" \
        "ln(1+x) on [0, 10];exp(−\\|x − 0.3\\|) on [0, 1];e^(−x)/√x on [0, 1];" \
        "K₀.₃(1+x) on [0, 4]", labels, ";")
}

FNR == NR {
  if ($2 == "instruction") lanes = $4
  if ($1 == "time") { time[$2, $3, $4] = $5; calls[$2, $3, $4] = $6; error[$2, $3, $4] = $7 }
  if ($1 == "time") {
    side = $4 == "oscil" ? "oscil" : "peer"
    flagged[$2, side] += $8
    ++cases[$2, side]
  }
  if ($1 == "ratio") {
    ratio[$2, $3] = $4
    if (!($2 in least) || $4 < least[$2]) least[$2] = $4
    if ($4 > most[$2]) most[$2] = $4
  }
  next
}

/^<!-- end -->/ { stale = 0 }
!stale { print }
/^<!-- table: / {
  stale = 1
  if ($3 == "headlines") headlines()
  if ($3 == "summary") summary()
  if ($3 == "amplitudes") amplitudes()
  if ($3 == "orders") orders()
  if ($3 == "products") products()
  if ($3 == "table_hankel") table_hankel()
  if ($3 == "tables") tables()
  if ($3 == "release") release()
  if ($3 == "python") python()
}
