// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <span>

namespace gr::iterlink {

/*!
 * The deviation of consistent Gaussian LLRs that carry so much information, from 0 to 1.
 * It is the inverse of the J function, by the fit of Brannstrom, Rasmussen and Grant,
 * "Convergence Analysis and Optimal Scheduling for Multiple Concatenated Codes".
 */
double llr_deviation(double information);

/*!
 * The factor that makes LLRs of one word's soft bits, whatever their amplitude. Zeros and
 * values that are not finite count as erased.
 */
float estimated_llr_scale(std::span<const float> soft_bits, double code_rate);

} // namespace gr::iterlink
