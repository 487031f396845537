// SPDX-License-Identifier: GPL-2.0-only

#include "twt-rician-channel.h"

#include "twt-radio.h"

#include "ns3/twt-error.h"
#include "ns3/twt-group.h"

#include <memory>
#include <unordered_map>

#ifdef HAVE_GSL
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_sf_bessel.h>
#endif

namespace ns3
{

namespace
{

using Complex = std::complex<double>;

// A sum of Bessel functions J_n(x) with Gaussian weights has the correlation J_0, by Neumann's
// addition theorem. It needs more orders as x grows, so the run is cut into overlapping segments
// with weights of their own, and a cosine window leads from each to the next.
constexpr int REACH = 32; ///< radians from a segment's middle to its end
constexpr std::size_t ORDERS = REACH + 10;
constexpr int STEPS = 16; ///< of the table, in a radian

Complex
DrawGaussian(const TwtRandom& draws, uint64_t index)
{
    return std::polar(std::sqrt(-std::log(draws.GetUniform(2 * index))),
                      2 * M_PI * draws.GetUniform(2 * index + 1));
}

/// The first of a segment's draws, which each of its blocks needs again.
const std::vector<Complex>&
GetWeights(const TwtRandom& draws, std::size_t count)
{
    thread_local std::unordered_map<uint64_t, std::vector<Complex>> known;
    if (known.size() > 8192)
    {
        known.clear();
    }
    std::vector<Complex>& weights = known[draws.GetBits(0)];
    while (weights.size() < count)
    {
        weights.push_back(DrawGaussian(draws, weights.size()));
    }
    return weights;
}

#ifdef HAVE_GSL
std::vector<double>
MakeSeries()
{
    std::vector<double> series;
    for (int step = 0; step <= REACH * STEPS + 1; ++step)
    {
        const double x = static_cast<double>(step) / STEPS;
        for (std::size_t n = 0; n < ORDERS; ++n)
        {
            series.push_back((n == 0 ? 1 : M_SQRT2) * gsl_sf_bessel_Jn(static_cast<int>(n), x) *
                             std::cos(M_PI_2 * x / REACH));
        }
    }
    return series;
}

/// The eigenvectors of the RUs' correlation, scaled by their deviations. Those of none are left
/// out.
std::vector<std::vector<Complex>>
FindModes(std::size_t rus, double spacing, double bandwidth)
{
    std::vector<Complex> correlation(rus * rus);
    for (std::size_t row = 0; row < rus; ++row)
    {
        for (std::size_t column = 0; column < rus; ++column)
        {
            const double apart = spacing * (static_cast<double>(row) - static_cast<double>(column));
            correlation[row * rus + column] = row == column   ? 1
                                              : bandwidth > 0 ? 1.0 / Complex(1, apart / bandwidth)
                                                              : 0;
        }
    }
    std::vector<double> variances(rus);
    std::vector<Complex> vectors(rus * rus);
    auto matrixView =
        gsl_matrix_complex_view_array(reinterpret_cast<double*>(correlation.data()), rus, rus);
    auto vectorsView =
        gsl_matrix_complex_view_array(reinterpret_cast<double*>(vectors.data()), rus, rus);
    auto variancesView = gsl_vector_view_array(variances.data(), rus);
    const std::unique_ptr<gsl_eigen_hermv_workspace, decltype(&gsl_eigen_hermv_free)> work(
        gsl_eigen_hermv_alloc(rus),
        &gsl_eigen_hermv_free);
    gsl_eigen_hermv(&matrixView.matrix, &variancesView.vector, &vectorsView.matrix, work.get());
    std::vector<std::vector<Complex>> modes;
    for (std::size_t mode = 0; mode < rus; ++mode)
    {
        for (std::size_t ru = 0; ru < rus && variances[mode] > 1e-4; ++ru)
        {
            (ru == 0 ? modes.emplace_back() : modes.back())
                .push_back(vectors[ru * rus + mode] * std::sqrt(variances[mode]));
        }
    }
    return modes;
}
#endif

} // namespace

Ptr<const TwtRicianChannel>
TwtRicianChannel::Make(const TwtFadingSpec& spec,
                       Time coherence,
                       [[maybe_unused]] Time block,
                       [[maybe_unused]] const TwtRadio& radio)
{
    if (!spec.IsSet())
    {
        return nullptr;
    }
    if ((spec.doppler > 0) == coherence.IsStrictlyPositive())
    {
        TwtRefuse("fades change either with a Doppler shift or after a coherence time; give just "
                  "one of the two");
    }
#ifdef HAVE_GSL
    const auto channel = Create<TwtRicianChannel>();
    const uint32_t rus = radio.GetLayout().count;
    channel->m_kFactor = spec.kFactor;
    channel->m_phaseStep = 2 * M_PI * spec.doppler * block.GetSeconds();
    channel->m_coherence = TwtCountBlocks(coherence, block);
    channel->m_modes = FindModes(rus, radio.width * 1e6 / rus, spec.coherenceBandwidth);
    channel->m_series = spec.doppler > 0 ? MakeSeries() : std::vector<double>();
    return channel;
#else
    TwtRefuse("Rician and correlated fading need GSL, the GNU Scientific Library; install it, and "
              "configure ns-3 again");
#endif
}

Ptr<const TwtChannelModel>
TwtRicianChannel::WithMean(Ptr<const TwtChannelModel> mean) const
{
    const auto channel = Create<TwtRicianChannel>(*this);
    channel->m_mean = mean;
    return channel;
}

void
TwtRicianChannel::GetGains(const TwtRandom& random,
                           uint32_t station,
                           int64_t block,
                           uint32_t rus,
                           double* gains) const
{
    std::fill_n(gains, rus, 1.0);
    if (m_mean)
    {
        m_mean->GetGains(random, station, block, rus, gains);
    }
    Fade(random, station, block, rus, gains);
}

void
TwtRicianChannel::DrawModes(const TwtRandom& draws,
                            int64_t block,
                            std::vector<Complex>& modes) const
{
    modes.assign(m_modes.size(), 0);
    if (m_phaseStep == 0)
    {
        const TwtRandom fade = draws.Fork(block / m_coherence);
        for (std::size_t mode = 0; mode < modes.size(); ++mode)
        {
            modes[mode] = DrawGaussian(fade, mode);
        }
        return;
    }
    const double phase = m_phaseStep * static_cast<double>(block);
    const auto earlier = static_cast<int64_t>(phase / REACH);
    for (int64_t segment : {earlier, earlier + 1})
    {
        // J_n(-x) differs from J_n(x) only in sign, and only for odd n.
        const double x = phase - static_cast<double>(segment * REACH);
        const auto row = static_cast<std::size_t>(std::abs(x) * STEPS);
        const double between = std::abs(x) * STEPS - static_cast<double>(row);
        const auto& weights = GetWeights(draws.Fork(segment), modes.size() * ORDERS);
        for (std::size_t n = 0; n < ORDERS; ++n)
        {
            const double value =
                (x < 0 && n % 2 == 1 ? -1 : 1) * ((1 - between) * m_series[row * ORDERS + n] +
                                                  between * m_series[(row + 1) * ORDERS + n]);
            for (std::size_t mode = 0; mode < modes.size(); ++mode)
            {
                modes[mode] += value * weights[mode * ORDERS + n];
            }
        }
    }
}

void
TwtRicianChannel::Fade(const TwtRandom& random,
                       uint32_t station,
                       int64_t block,
                       uint32_t rus,
                       double* gains) const
{
    constexpr uint64_t label = uint64_t{1} << 40; // apart from the draws of the mean's model
    thread_local std::vector<Complex> modes;
    DrawModes(random.Fork(label + station), block, modes);
    for (uint32_t ru = 0; ru < rus; ++ru)
    {
        Complex amplitude = std::sqrt(m_kFactor);
        for (std::size_t mode = 0; mode < modes.size(); ++mode)
        {
            amplitude += modes[mode] * m_modes[mode].at(ru);
        }
        gains[ru] *= std::norm(amplitude) / (m_kFactor + 1);
    }
}

} // namespace ns3
