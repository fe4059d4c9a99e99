#pragma once

// Settings with few digits, so that what a user reads and pastes is exactly what was judged.
namespace p3m {

/// A positive value to this many significant digits: the nearest, the next below, or the next above.
double rounded(double value, int digits);
double roundedDown(double value, int digits);
double roundedUp(double value, int digits);

} // namespace p3m
