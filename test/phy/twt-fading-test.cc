// SPDX-License-Identifier: GPL-2.0-only

#include "../support/twt-test-problem.h"
#include "../support/twt-test.h"

#include "ns3/twt-network.h"
#include "ns3/twt-rician-channel.h"

namespace ns3
{

namespace
{

TwtTestSuite g_suite("twt-fading");

#ifdef HAVE_GSL

/// The gains of many stations, by station and then by RU, at one time.
std::vector<double>
Sample(const TwtFadingSpec& spec, int64_t block)
{
    constexpr uint32_t stations = 20000;
    const auto channel = TwtRicianChannel::Make(spec,
                                                spec.doppler > 0 ? Time() : MilliSeconds(10),
                                                MilliSeconds(1),
                                                TwtRadio());
    std::vector<double> gains(std::size_t{4} * stations);
    for (uint32_t i = 0; i < stations; ++i)
    {
        channel->GetGains(TwtRandom(7), i, block, 4, &gains[std::size_t{4} * i]);
    }
    return gains;
}

/// Of Rayleigh powers, whose mean and variance are 1.
double
Correlate(const std::vector<double>& a,
          std::size_t ruA,
          const std::vector<double>& b,
          std::size_t ruB)
{
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); i += 4)
    {
        sum += (a[i + ruA] - 1) * (b[i + ruB] - 1);
    }
    return 4 * sum / static_cast<double>(a.size());
}

TWT_TEST(PowersAreRician)
{
    for (const TwtFadingSpec& spec :
         {TwtFadingSpec{0, 10, 0}, {4, 0, 0}, {4, 30, 5e6}, {0, 0, 1e7}})
    {
        const auto gains = Sample(spec, 1234);
        const double k = spec.kFactor;
        for (double limit : {0.1, 0.5, 1.0, 2.0})
        {
            // The density (k + 1) exp(-k - (k + 1) x) I0(2 sqrt(k (k + 1) x)), by the midpoint rule
            double theory = 0;
            for (int i = 0; i < 1000; ++i)
            {
                const double x = limit * (i + 0.5) / 1000;
                theory += (k + 1) * std::exp(-k - (k + 1) * x) *
                          std::cyl_bessel_i(0, 2 * std::sqrt(k * (k + 1) * x)) * limit / 1000;
            }
            const auto below = std::count_if(gains.begin(), gains.end(), [limit](double gain) {
                return gain < limit;
            });
            EXPECT_NEAR(static_cast<double>(below) / gains.size(), theory, 0.01);
        }
    }
}

TWT_TEST(PowersCorrelateInTimeAsTheSquareOfJ0)
{
    for (int64_t start : {0, 490, 777})
    {
        const auto first = Sample({0, 10, 0}, start);
        for (int lag : {0, 10, 20, 38, 61})
        {
            EXPECT_NEAR(Correlate(first, 1, Sample({0, 10, 0}, start + lag), 1),
                        std::pow(std::cyl_bessel_j(0, 2 * M_PI * 10 * lag * 1e-3), 2),
                        0.06);
        }
    }
}

TWT_TEST(PowersCorrelateByAHalfAtTheCoherenceBandwidth)
{
    // The four RUs lie 5 MHz apart.
    const auto gains = Sample({0, 0, 1e7}, 0);
    EXPECT_NEAR(Correlate(gains, 0, gains, 1), 0.8, 0.06);
    EXPECT_NEAR(Correlate(gains, 0, gains, 2), 0.5, 0.05);
    EXPECT_NEAR(Correlate(gains, 3, gains, 0), 1 / 3.25, 0.05);
    const auto apart = Sample({0, 10, 0}, 0);
    EXPECT_NEAR(Correlate(apart, 0, apart, 1), 0, 0.03);
}

TWT_TEST(BothEnginesSeeTheFadesAndStaleKnowledgeCosts)
{
    std::vector<double> shares;
    for (double doppler : {1, 100})
    {
        TwtScenario scenario;
        scenario.fading = nullptr;
        scenario.loss = 82;
        scenario.radio.maxPower = 0.03;
        scenario.fadingSpec = {1, doppler, 2e7};
        scenario.duration = Seconds(1);
        scenario.groups = {MakeGroup(0, 20, 10)};
        scenario.allocator = ObjectFactory("ns3::TwtAdaptiveAllocator");
        scenario.stations.assign(4, {"", 1, 1, 500, MakeCbr(60000, 20, 40), {}});
        const double ideal = TwtNetwork(scenario).Run().GetTimelyRate(false);
        EXPECT_NEAR(ideal / scenario.RunSlotted(scenario.Plan()).GetTimelyRate(false), 1, 0.1);
        scenario.measuredChannel = true;
        shares.push_back(TwtNetwork(scenario).Run().GetTimelyRate(false) / ideal);
    }
    EXPECT_IN(shares[0], 0.7, 1);
    EXPECT_IN(shares[1], 0.3, shares[0] - 0.03);
}

#else

TWT_TEST(WithoutGslOnlyRicianAndCorrelatedFadingAreRefused)
{
    const Time block = MilliSeconds(1);
    EXPECT(!TwtRicianChannel::Make({}, block, block, TwtRadio()));
    EXPECT_REFUSED(TwtRicianChannel::Make({4, 0, 0}, block, block, TwtRadio()), "need GSL");
    EXPECT_REFUSED(TwtRicianChannel::Make({0, 0, 1e7}, block, block, TwtRadio()), "need GSL");
}

#endif /* HAVE_GSL */

} // namespace

} // namespace ns3
