// glibc 2.35 gave `hypot` a new version, which would keep an addon from loading on 2.34, as in RHEL 9 and Amazon Linux
// 2023. `cabs` is the same code, and has kept its version.
double cabs(double _Complex z);

double hypot(double x, double y) { return cabs(__builtin_complex(x, y)); }
