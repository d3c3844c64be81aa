/** Grouping done the plain way: with Date, BigInt and maps of strings. */

export interface Sale {
  /** Milliseconds since 1970, in UTC. */
  time: number | null;
  shop: string;
  /** In hundredths. */
  amount: bigint | null;
}

export type Unit = 'hour' | 'day' | 'week' | 'month' | 'quarter' | 'year';
export type Key = 'number' | 'label' | 'start';
export type Cell = string | number;

export interface Group {
  period: Cell;
  shop: string;
  rows: number;
  amounts: bigint[];
}

const DAY = 86_400_000;
const MONTHS = { month: 1, quarter: 3, year: 12 };

export const clockText = (time: number): string =>
  new Date(time).toISOString().slice(0, 19).replace('T', ' ');

export function amountText(amount: bigint): string {
  const digits = String(amount < 0n ? -amount : amount).padStart(3, '0');
  return `${amount < 0n ? '-' : ''}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** The start of the period that lies `ahead` periods after the one that holds `time`. */
export function startOf(time: number, unit: Unit, ahead = 0): number {
  const date = new Date(time);
  if (unit === 'hour') return (Math.floor(time / 3_600_000) + ahead) * 3_600_000;
  if (unit === 'day') return (Math.floor(time / DAY) + ahead) * DAY;
  if (unit === 'week') return startOf(time, 'day', ahead * 7 - ((date.getUTCDay() + 6) % 7));
  return Date.UTC(
    date.getUTCFullYear(),
    (Math.floor(date.getUTCMonth() / MONTHS[unit]) + ahead) * MONTHS[unit],
  );
}

export function keyOf(time: number, unit: Unit, key: Key): Cell {
  const start = new Date(startOf(time, unit));
  const text = clockText(+start);
  if (key === 'start') return unit === 'hour' ? text : text.slice(0, 10);
  const weekYear = new Date(+start + 3 * DAY).getUTCFullYear();
  const week = Math.floor((+start + 3 * DAY - Date.UTC(weekYear, 0)) / (7 * DAY)) + 1;
  const [year, month] = [start.getUTCFullYear(), start.getUTCMonth() + 1];
  const forms = {
    hour: [start.getUTCHours(), text.slice(0, 16)],
    day: [start.getUTCDate(), text.slice(0, 10)],
    week: [week, `${weekYear}-W${String(week).padStart(2, '0')}`],
    month: [month, text.slice(0, 7)],
    quarter: [(month + 2) / 3, `${year}-Q${(month + 2) / 3}`],
    year: [year, String(year)],
  };
  return forms[unit][key === 'number' ? 0 : 1];
}

export function groupsOf(sales: Sale[], unit: Unit, key: Key, fills = false): Group[] {
  const groups = new Map<string, Group>();
  const groupAt = (time: number | null, written: string): Group => {
    const [period, shop] = [time === null ? '' : keyOf(time, unit, key), written.trim().normalize()];
    const id = `${period}/${shop}`;
    if (!groups.has(id)) groups.set(id, { period, shop, rows: 0, amounts: [] });
    return groups.get(id)!;
  };
  for (const { time, shop, amount } of sales) {
    const group = groupAt(time, shop);
    group.rows++;
    if (amount !== null) group.amounts.push(amount);
  }
  const times = fills ? sales.flatMap(({ time }) => time ?? []) : [];
  for (let time = Math.min(...times); time <= Math.max(...times); time = startOf(time, unit, 1))
    for (const shop of new Set(sales.map((sale) => sale.shop))) groupAt(time, shop);
  const sortable = ({ period, shop }: Group): Buffer =>
    Buffer.from(`${period === '' ? '' : String(period).padStart(4, '0')}\0${shop}`);
  return [...groups.values()].sort((a, b) => Buffer.compare(sortable(a), sortable(b)));
}

export const sumOf = (amounts: bigint[]): bigint => amounts.reduce((sum, amount) => sum + amount, 0n);

/** Exact results as text, and doubles as numbers. */
export function aggregatesOf({ rows, amounts }: Pick<Group, 'rows' | 'amounts'>) {
  const sorted = amounts.toSorted((a, b) => Number(a - b));
  const [count, sum] = [amounts.length, sumOf(amounts)];
  const spread = BigInt(count) * sumOf(amounts.map((amount) => amount * amount)) - sum * sum;
  const ifAny = (value: () => Cell): Cell => (count > 0 ? value() : '');
  return {
    sum: rows === 0 ? '0.00' : ifAny(() => amountText(sum)),
    count: String(count),
    avg: ifAny(() => Number(sum) / 100 / count),
    min: ifAny(() => amountText(sorted[0])),
    max: ifAny(() => amountText(sorted[count - 1])),
    stddev: count > 1 ? Math.sqrt(Number(spread) / count / (count - 1)) / 100 : '',
    median: ifAny(() => Number(sorted[(count - 1) >> 1] + sorted[count >> 1]) / 200),
    distinct: String(new Set(amounts).size),
  };
}
