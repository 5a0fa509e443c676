// Runs the benchmarks, named row/case/side, and reports each peer's time over ours. Where a case
// has several peers, the fastest counts. It fails if any two sides disagree on their values.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>
#include <string>
#include <vector>

#include <oscil/transform.hpp>

#include <benchmark/benchmark.h>

namespace {

struct measurement {
  double nanoseconds = INFINITY;
  double evaluations = NAN;
  double error = NAN;
  double flagged = 0;
};

class ratio_reporter : public benchmark::BenchmarkReporter {
 public:
  bool failed = false;

  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type == Run::RT_Iteration) record(run);
    }
  }

  void Finalize() override {
    std::printf("# instruction set: %s\n", oscil::instruction_set());
    std::printf(
        "# time ROW CASE SIDE nanoseconds evaluations error flagged\n# ratio ROW CASE "
        "peer/oscil\n");
    for (const auto& [row, cases] : rows_) {
      double log_sum = 0;
      double count = 0;
      for (const auto& [name, sides] : cases) {
        double peer = INFINITY;
        for (const auto& [side, m] : sides) {
          std::printf("time %s %s %s %.4g %.9g %.2g %.3g\n", row.c_str(), name.c_str(),
                      side.c_str(), m.nanoseconds, m.evaluations, m.error, m.flagged);
          if (side.starts_with("peer")) peer = std::min(peer, m.nanoseconds);
        }
        if (std::isinf(peer) || !sides.contains("oscil")) continue;
        const double ratio = peer / sides.at("oscil").nanoseconds;
        std::printf("ratio %s %s %.4g\n", row.c_str(), name.c_str(), ratio);
        log_sum += std::log(ratio);
        ++count;
      }
      if (count > 0)
        std::printf("ratio %s geometric_mean %.4g\n", row.c_str(), std::exp(log_sum / count));
    }
  }

 private:
  void record(const Run& run) {
    const std::string& name = run.run_name.function_name;
    if (run.error_occurred) {
      std::printf("FAILED %s: %s\n", name.c_str(), run.error_message.c_str());
      failed = true;
      return;
    }
    const std::size_t first = name.find('/');
    const std::size_t last = name.rfind('/');
    const std::string which = first == last ? "all" : name.substr(first + 1, last - first - 1);
    measurement& m = rows_[name.substr(0, first)][which][name.substr(last + 1)];
    const auto counter = [&run](const char* key, double otherwise) {
      return run.counters.contains(key) ? run.counters.at(key).value : otherwise;
    };
    // Interference only ever adds time, so the least of the repetitions counts.
    const double time =
        run.run_name.time_type.empty() ? run.GetAdjustedCPUTime() : run.GetAdjustedRealTime();
    m = {std::min(m.nanoseconds, time * counter("scale", 1)), counter("evaluations", NAN),
         counter("error", NAN), counter("flagged", 0)};
  }

  std::map<std::string, std::map<std::string, std::map<std::string, measurement>>> rows_;
};

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  ratio_reporter reporter;
  const std::size_t count = benchmark::RunSpecifiedBenchmarks(&reporter);
  return reporter.failed || count == 0 ? 1 : 0;
}
