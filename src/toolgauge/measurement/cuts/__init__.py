"""The cuts in a recording, the zero line under them, and their mean.

One principle decides: a cut leaves the idle level and comes back to it. So idle is the level at
which the recording rests and is quietest, and every pause must agree with the others.

    glitches    bridges wild samples, and `hum` takes out the mains
    levels      follows one level through the recording, across all that leaves it
    loads       finds the stretches that lie away from such a line
    idle_level  decides which of the recording's levels is the idle one
    pauses      keeps the settled part of each pause, and `reset` the level beside the cuts
    agreement   checks that the pauses agree, and `ends` that the start and the end do
    steady      keeps the steady part of each cut, and `parts` checks that the cuts agree
    scatter     averages them, with the uncertainty from `zero_line` and `aliasing`
    analysis    puts these together
"""
