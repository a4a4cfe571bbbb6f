// The peer for the beacon adjustment: the same residuals, start and stopping rule, solved by Ceres on one thread.
// Reads "f cx cy frames points sightings", the poses (camera from world: a turn, then a shift), the points and the
// sightings (frame, point, u, v). Prints the RMS image error and the seconds of each of five runs.
#include <ceres/ceres.h>
#include <ceres/rotation.h>

#include <array>
#include <chrono>
#include <cmath>
#include <iostream>
#include <vector>

struct Sighting {
  int frame, point;
  double u, v, focal;

  template <typename T>
  bool operator()(const T* pose, const T* position, T* residual) const {
    T seen[3];
    ceres::AngleAxisRotatePoint(pose, position, seen);
    for (int i = 0; i < 3; i++) seen[i] += pose[3 + i];
    residual[0] = focal * seen[0] / seen[2] - u;
    residual[1] = focal * seen[1] / seen[2] - v;
    return true;
  }
};

using Poses = std::vector<std::array<double, 6>>;
using Points = std::vector<std::array<double, 3>>;

double Adjust(Poses poses, Points points, const std::vector<Sighting>& sightings) {
  ceres::Problem problem;
  auto ordering = std::make_shared<ceres::ParameterBlockOrdering>();
  for (const Sighting& one : sightings) {
    auto* cost = new ceres::AutoDiffCostFunction<Sighting, 2, 6, 3>(new Sighting(one));
    problem.AddResidualBlock(cost, nullptr, poses[one.frame].data(), points[one.point].data());
  }
  for (auto& pose : poses) ordering->AddElementToGroup(pose.data(), 0);
  for (auto& point : points) ordering->AddElementToGroup(point.data(), 1);
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_SCHUR;
  options.linear_solver_ordering = ordering;
  options.function_tolerance = 1e-10;
  options.logging_type = ceres::SILENT;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &problem, &summary);
  return std::sqrt(2 * summary.final_cost / sightings.size());
}

int main() {
  double focal, cx, cy;
  size_t frameCount, pointCount, sightingCount;
  std::cin >> focal >> cx >> cy >> frameCount >> pointCount >> sightingCount;
  Poses poses(frameCount);
  Points points(pointCount);
  std::vector<Sighting> sightings(sightingCount);
  for (auto& pose : poses)
    for (double& value : pose) std::cin >> value;
  for (auto& point : points)
    for (double& value : point) std::cin >> value;
  for (Sighting& one : sightings) {
    std::cin >> one.frame >> one.point >> one.u >> one.v;
    one = {one.frame, one.point, one.u - cx, one.v - cy, focal};
  }
  if (!std::cin) return 2;
  std::cout.precision(9);
  for (int run = 0; run < 5; run++) {
    const auto start = std::chrono::steady_clock::now();
    const double rms = Adjust(poses, points, sightings);
    std::cout << rms << ' ' << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n';
  }
}
