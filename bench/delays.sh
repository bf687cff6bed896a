#!/usr/bin/env bash
# Delays: learn from March 2008, plan a week of April under faa117, and replay it, beside the cheapest
# plan and a flat buffer. It takes at most a minute and a half for each carrier and seed.
# Usage: [start=2008-04-14] [seeds=5] [limit=60] [plain=15] [spend=2%] bench/delays.sh [CARRIER...]
# limit is the time limit with --spend, and plain that without.
source "$(dirname "$0")/lib.sh"
history=$shared/data/bts/flown-2008-03.csv.gz flown=$shared/data/bts/flown-2008-04.csv.gz
need data/bts/flown-2008-03.csv.gz data/bts/flown-2008-04.csv.gz cases/airlines.csv
runs=1 seeds=${seeds:-5} limit=${limit:-60} plain=${plain:-15} spend=${spend:-2%}
(($#)) || set -- F9 AS B6

# plan SEED ARG...: solves the week, replays the plan and prints its figures on one line.
plan() {
	measure "$crewpair" solve "$flown" "${week[@]}" --seed "$@" -o "$work/plan.csv" --json
	local figures
	figures="$1 $seconds $(key cost_minutes) $("$python" -c 'import json, sys
d = json.load(open(sys.argv[1])).get("delays")
print(100 - 100 * d["expected_late_minutes"] / d["cheapest"]["expected_late_minutes"] if d else 0)' "$out")"
	measure "$crewpair" replay "$flown" "$work/plan.csv" "${week[@]}" --json
	echo "$figures $(key missed_connections) $(key short_rests) $(key late_minutes)"
}

# summary LABEL FILE: prints a row of means. Each plan is set against the cheapest one of its seed.
summary() {
	awk -v carrier="$carrier" -v label="$1" '
		NR == FNR { cost[$1] = $3; late[$1] = $7; next }
		{
			n++; extra += 100 * ($3 / cost[$1] - 1); expected += $4; missed += $5; short += $6; minutes += $7
			fall = 100 - 100 * $7 / late[$1]; falls += fall; each = each (n > 1 ? ", " : "") sprintf("%.0f", fall)
			if ($2 > seconds) seconds = $2
		}
		END {
			printf "| %s | %s | %+.2f%% | %.0f | %.0f | %.0f | %.1f%% | %s | %s | %.0f |\n", carrier, label, extra / n, missed / n, short / n,
				minutes / n, falls / n, (n > 1 && falls ? each : ""), (expected ? sprintf("%.0f%%", expected / n) : ""), seconds
		}' "$work/cheapest" "$2"
}

echo "| Carrier | Plan | Cost | Missed connections | Short rests | Late minutes | Fall | By seed | Fall expected | Seconds |"
echo "|---|---|--:|--:|--:|--:|--:|---|--:|--:|"
for carrier; do
	bases=$(awk -F, -v c="$carrier" '$1 == c { gsub(" ", ",", $3); print $3 }' "$shared/cases/airlines.csv")
	week=(--carrier "$carrier" --start "${start:-2008-04-07}" --days 7 --period 7d --rules faa117 --base "$bases")
	for ((seed = 0; seed < seeds; seed++)); do plan "$seed" --time-limit "$plain"; done >"$work/cheapest"
	summary cheapest "$work/cheapest"
	plan 0 --min-connection 45m --time-limit "$plain" >"$work/buffered"
	summary "45m connections" "$work/buffered"
	for ((seed = 0; seed < seeds; seed++)); do plan "$seed" --delays "$history" --spend "$spend" --time-limit "$limit"; done >"$work/safe"
	summary "\`--spend $spend\`" "$work/safe"
done
