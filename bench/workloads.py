"""The jobs, as datepipe's flags and as each peer's users would write them. In SQL, `t` is the input and `lookup` a second one.

A Polars query takes the module, the lazy frame, an expression for the time, and the second frame if there is one.
This file imports no peer, so that none pays for loading another.
"""
from dataclasses import dataclass, replace
from typing import Callable


@dataclass(frozen=True)
class Job:
    flags: str
    duckdb: str
    clickhouse: str | None
    polars: Callable
    lookup: str | None = None  # the second input, whose path takes the place of LOOKUP in the flags
    sorted_by: str | None = None  # the column whose order is compared too


@dataclass(frozen=True)
class Workload:
    job: Job
    source: str
    output: str = "csv"  # a file's extension, or "folder" for Parquet by year and month
    time_format: str = "%Y-%m-%d %H:%M:%S"  # Polars is told it, and DuckDB too where it cannot detect it


def polars_enrich(pl, frame, ts):
    day = pl.col("new_date").dt
    return frame.with_columns(new_date=ts.dt.date()).with_columns(day_of_week=day.weekday(), formatted_date=day.strftime("%A"))


def polars_zone(pl, frame, ts):
    return frame.with_columns(new_date=ts.dt.replace_time_zone("UTC").dt.convert_time_zone("America/New_York").dt.date())


def polars_weekly(pl, frame, ts):
    sales = pl.col("sales")
    return frame.group_by(week=ts.dt.date().dt.truncate("1w")).agg(sum_sales=sales.sum(), cnt_sales=sales.count()).sort("week")


def polars_local_days(pl, frame, ts):
    days = frame.with_columns(day=ts.dt.convert_time_zone("America/New_York").dt.date())
    return days.group_by("day", "region").agg(sum_sales=pl.sum("sales"), avg_qty=pl.mean("qty")).sort("day", "region")


def polars_many_groups(pl, frame, ts):
    days = frame.with_columns(day=ts.dt.date())
    return days.group_by("day", "product").agg(sum_sales=pl.sum("sales"), cnt=pl.len()).sort("day", "product")


def polars_active_users(pl, frame, ts):
    months = frame.group_by(month=ts.dt.date().dt.truncate("1mo"))
    return months.agg(distinct_user=pl.n_unique("user"), median_sales=pl.median("sales")).sort("month")


def polars_text_keys(pl, frame, ts):
    years = frame.with_columns(year=ts.dt.year())
    return years.group_by("year", "user").agg(sum_sales=pl.sum("sales"), cnt=pl.len()).sort("year", "user")


def polars_extremes(pl, frame, ts):
    days = frame.with_columns(day=ts.dt.date())
    return days.group_by("day", "region").agg(min_sales=pl.min("sales"), max_sales=pl.max("sales")).sort("day", "region")


def polars_gaps(pl, frame, ts):
    gap = pl.col("time").diff().dt.total_seconds().over("user", order_by=["time", "order_id"])
    return frame.with_columns(time=ts).with_columns(gap=gap).drop("time")


def polars_as_of(pl, frame, ts, rates):
    """Both files are in the order of time, as Polars needs them to be."""
    joined = frame.with_columns(time=ts).join_asof(
        rates, left_on="time", right_on="valid_from", by="region", check_sortedness=False)
    return joined.drop("time", "valid_from")


ENRICH = Job(
    "--to-date --day-of-week=iso --format EEEE",
    "select *, ts::date as new_date, isodow(ts)::int as day_of_week, dayname(ts) as formatted_date from t",
    "select *, toDate32(ts) as new_date, toDayOfWeek(ts) as day_of_week, dateName('weekday', ts) as formatted_date from t",
    polars_enrich)
FORMAT = Job(
    "--format 'dd-MMM-yyyy HH:mm:ss'",
    "select *, strftime(ts, '%d-%b-%Y %H:%M:%S') as formatted_date from t",
    "select *, formatDateTime(ts, '%d-%b-%Y %H:%i:%S') as formatted_date from t",
    lambda pl, frame, ts: frame.with_columns(formatted_date=ts.dt.strftime("%d-%b-%Y %H:%M:%S")))
ZONE = Job(
    "--from-utc America/New_York --as local --to-date --drop local",
    "select *, timezone('America/New_York', timezone('UTC', ts))::date as new_date from t",
    "select *, toDate(ts, 'America/New_York') as new_date from t",
    polars_zone)
WEEKLY = Job(
    "--group-by-week sum:sales,count:sales --key start",
    "select date_trunc('week', ts)::date as week, sum(sales) as sum_sales, count(sales) as cnt_sales"
    " from t group by week order by week",
    "select toMonday(ts) as week, sum(sales) as sum_sales, count(sales) as cnt_sales from t group by week order by week",
    polars_weekly, sorted_by="week")
LOCAL_DAYS = Job(
    "--tz America/New_York --group-by-day sum:sales,avg:qty --by region",
    "select timezone('America/New_York', ts)::date as day, region, sum(sales) as sum_sales, avg(qty) as avg_qty"
    " from t group by day, region order by day, region",
    "select toDate(ts, 'America/New_York') as day, region, sum(sales) as sum_sales, avg(qty) as avg_qty"
    " from t group by day, region order by day, region",
    polars_local_days)
MANY_GROUPS = Job(
    "--group-by-day sum:sales,count --by product",
    "select ts::date as day, product, sum(sales) as sum_sales, count(*) as cnt from t group by day, product order by day, product",
    "select toDate(ts) as day, product, sum(sales) as sum_sales, count() as cnt from t group by day, product order by day, product",
    polars_many_groups)
ACTIVE_USERS = Job(
    "--group-by-month distinct:user,median:sales --key start",
    "select date_trunc('month', ts)::date as month, count(distinct user) as distinct_user, median(sales) as median_sales"
    " from t group by month order by month",
    "select toStartOfMonth(ts) as month, uniqExact(user) as distinct_user, quantileExactInclusive(0.5)(sales) as median_sales"
    " from t group by month order by month",
    polars_active_users, sorted_by="month")
TEXT_KEYS = Job(
    "--group-by-year sum:sales,count --by user",
    "select year(ts) as year, user, sum(sales) as sum_sales, count(*) as cnt from t group by all order by all",
    "select toYear(ts) as year, user, sum(sales) as sum_sales, count() as cnt from t group by year, user order by year, user",
    polars_text_keys)
EXTREMES = Job(
    "--group-by-day min:sales,max:sales --by region",
    "select ts::date as day, region, min(sales) as min_sales, max(sales) as max_sales from t group by all order by all",
    "select toDate(ts) as day, region, min(sales) as min_sales, max(sales) as max_sales from t group by day, region order by day, region",
    polars_extremes)
EPOCH_WEEKLY = Job(
    f"--parse epoch-s {WEEKLY.flags}",
    WEEKLY.duckdb.replace("'week', ts", "'week', make_timestamp(ts * 1000000)"),
    WEEKLY.clickhouse.replace("toMonday(ts)", "toMonday(toDateTime(ts))"),
    lambda pl, frame, ts: polars_weekly(pl, frame, pl.from_epoch("ts")), sorted_by="week")
ONE_YEAR_SQL = "select * from t where ts >= '2022-03-01' and ts < '2023-03-01'"
ONE_YEAR = Job(
    "--since 2022-03-01 --until 2023-02-28", ONE_YEAR_SQL, ONE_YEAR_SQL,
    lambda pl, frame, ts: frame.filter(ts.is_between(pl.datetime(2022, 3, 1), pl.datetime(2023, 3, 1), closed="left")))
PARTITION = Job(
    "--extract year,month --partition-by year,month",
    "select *, year(ts) as year, month(ts) as month from t", None,
    lambda pl, frame, ts: frame.with_columns(year=ts.dt.year(), month=ts.dt.month()))
SORT = Job(
    "--sort", "select * from t order by ts", "select * from t order by ts",
    lambda pl, frame, ts: frame.sort(ts, maintain_order=True), sorted_by="ts")
GAPS = Job(
    "--gap --by user",
    "select *, date_diff('second', lag(ts) over (partition by user order by ts, order_id), ts) as gap from t",
    "select *, dateDiff('second', lagInFrame(toNullable(ts)) over (partition by user order by ts, order_id), ts) as gap from t",
    polars_gaps)
AS_OF_SQL = "select t.*, rate from t asof left join lookup on t.region = lookup.region and t.ts >= lookup.valid_from"
AS_OF = Job("--join-as-of LOOKUP --on region", AS_OF_SQL, AS_OF_SQL, polars_as_of, lookup="rates.csv")

WORKLOADS = {
    "csv-enrich": Workload(ENRICH, "sales.csv"),
    "csv-format": Workload(FORMAT, "sales.csv"),
    "csv-zone": Workload(ZONE, "sales.csv"),
    "csv-weekly": Workload(WEEKLY, "sales.csv"),
    "parquet-enrich": Workload(ENRICH, "sales.parquet", "parquet"),
    "parquet-weekly": Workload(WEEKLY, "sales.parquet"),
    "csv-to-parquet": Workload(ENRICH, "sales.csv", "parquet"),
    "parquet-to-csv": Workload(ENRICH, "sales.parquet"),
    "csv-to-jsonl": Workload(ENRICH, "sales.csv", "jsonl"),
    "gzip-weekly": Workload(WEEKLY, "sales.csv.gz"),
    "jsonl-weekly": Workload(WEEKLY, "sales.jsonl"),
    "parts-weekly": Workload(WEEKLY, "parts"),
    "us-weekly": Workload(replace(WEEKLY, clickhouse=None), "us.csv", time_format="%m/%d/%Y %I:%M %p"),
    "offsets-daily": Workload(LOCAL_DAYS, "offsets.csv", time_format="%Y-%m-%dT%H:%M:%S%.3f%:z"),
    "many-groups": Workload(MANY_GROUPS, "sales.csv"),
    "active-users": Workload(ACTIVE_USERS, "visits.csv"),
    "parquet-range": Workload(ONE_YEAR, "visits.parquet", "parquet"),
    "partition": Workload(PARTITION, "sales.parquet", "folder"),
    "sort": Workload(SORT, "sales.csv"),
    "gaps": Workload(GAPS, "visits.csv"),
    "as-of-join": Workload(AS_OF, "visits.csv"),
    "epoch-weekly": Workload(EPOCH_WEEKLY, "epoch.csv"),
    "int96-weekly": Workload(WEEKLY, "int96.parquet"),
    "zstd-weekly": Workload(WEEKLY, "visits.parquet"),
    "parquet-extremes": Workload(EXTREMES, "sales.parquet"),
    "text-keys": Workload(TEXT_KEYS, "visits.csv"),
    "parquet-text-keys": Workload(TEXT_KEYS, "visits.parquet"),
    "groups-to-parquet": Workload(MANY_GROUPS, "sales.csv", "parquet"),
    "unsorted-range": Workload(ONE_YEAR, "sales.parquet", "parquet"),
    "parquet-sort": Workload(SORT, "sales.parquet", "parquet"),
}
