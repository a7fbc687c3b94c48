// Prints the name of each target that runs on this machine.
#include <stdio.h>

int main(void) {
  for (const ls_target *target = ls_targets; target->name; target++) {
    if (target->runs_here()) puts(target->name);
  }
  return 0;
}
