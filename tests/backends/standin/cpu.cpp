// Serves the CPU library, so that an emulator can run it for another processor.
#include "cpu/library.cpp"
#include "server.hpp"

void report_widest(int* lanes) { *lanes = widest_lanes(); }

int main() {
  using server::expose;
  return server::serve({expose("modal_analysis", modal_analysis), expose("shear_by_line", shear_by_line),
                        expose("member_forces", member_forces), expose("widest_lanes", report_widest)},
                       [](const auto& function, const server::Word* words) { function.invoke(words); });
}
