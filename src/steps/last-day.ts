import { lastDayOfMonth } from '../dates/calendar.js';
import { DATE } from '../table/types.js';
import { valueByDay } from './kit/by-day.js';
import { defineStep } from './kit/step.js';

export const lastDay = defineStep({
  name: 'last-day',
  topic: 'Move and measure',
  summary: 'The last day of the month',
  spark: 'last_day(x)',
  adds: 'last_day',
  example: 'sales.csv --last-day',
  plan(context) {
    const day = context.day();
    context.add('last_day', valueByDay(day, DATE, `last_day(${day.sql})`, lastDayOfMonth));
  },
});
