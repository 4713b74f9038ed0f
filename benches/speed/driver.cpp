// Drives a model as `hdl sim` would. With any argument it ends after the reset, as `--cycles 0` does.
#include "Model.h"

int main(int argument_count, char**) {
  const long reset_cycles = 4;
  Model model;
  model.CLOCK = 0;
  model.reset = 0;
  model.eval();
  for (long cycle = 0; !Verilated::gotFinish() && (argument_count == 1 || cycle < reset_cycles); cycle++) {
    model.reset = cycle < reset_cycles;
    for (int level : {0, 1}) {
      model.CLOCK = level;
      model.eval();
    }
  }
}
