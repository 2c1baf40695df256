#include <cmath>
#include <vector>

extern "C" double sum_of_ratios(const double *x, int n);

int main() {
    std::vector<double> x(3000, 3.0);
    return !(std::abs(sum_of_ratios(x.data(), 3000) - 5000) < 1e-9);
}
