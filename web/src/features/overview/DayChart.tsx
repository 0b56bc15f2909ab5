import { BarChart } from "@mantine/charts";

interface Props {
  label: string;
  /** Dates in UTC, with one of `counts` for each. */
  days: string[];
  counts: number[];
  alarming?: boolean;
  /** A strip with no axes, for a row of a list. */
  small?: boolean;
}

export const total = (counts: number[]) => counts.reduce((sum, one) => sum + one, 0).toLocaleString();

const dayName = (day = "") =>
  new Date(day).toLocaleDateString(undefined, { month: "short", day: "numeric", timeZone: "UTC" });

export function DayChart({ label, days, counts, alarming, small }: Props) {
  const most = Math.max(...counts);
  const peak =
    most > 0 ? `, and most on ${dayName(days[counts.indexOf(most)])}: ${most.toLocaleString()}` : "";
  return (
    <BarChart
      role="img"
      aria-label={`${label}: ${total(counts)} in ${days.length} days${peak}`}
      h={small ? 36 : 170}
      data={days.map((day, position) => ({ day: dayName(day), count: counts[position] }))}
      dataKey="day"
      series={[{ name: "count", label: small ? "Uses" : label, color: alarming ? "red.6" : "plum.5" }]}
      valueFormatter={(value) => value.toLocaleString()}
      withXAxis={!small}
      withYAxis={!small}
      gridAxis={small ? "none" : "x"}
      tickLine="none"
      xAxisProps={{ minTickGap: 32, interval: "preserveStartEnd" }}
      yAxisProps={{
        allowDecimals: false,
        interval: 0,
        width: "auto",
        domain: small ? [0, most || 1] : undefined,
      }}
      barProps={{ radius: [2, 2, 0, 0], minPointSize: small ? 1 : 0 }}
      barChartProps={{
        accessibilityLayer: false,
        barCategoryGap: 1,
        margin: { top: small ? 0 : 12, right: 0, bottom: 0, left: 0 },
      }}
      tooltipProps={{ wrapperStyle: { zIndex: 1 } }}
    />
  );
}
