const range = (valueAt) => Array.from({ length: 18 }, (_, at) => valueAt(at));

exports.input = {
  samples: {
    hour: range((at) => [0, 2, 6, 12, 24, 48][at % 6]),
    year: range((at) => 1990 + ((at * at) % 23) + at / 7),
    early: range((at) => Math.max(0, at - 8)),
    late: range((at) => Math.min(9, at)),
    group: range((at) => (at < 6 ? 'a' : 'b')),
    patient: range((at) => `p${(at < 6 ? at : at - 6) >> 1}`),
  },
  formulas: [
    '~ ns(hour, df = 3)',
    '~ ns(hour,5)',
    '~ ns(hour, df=1)',
    '~ group * ns(hour, df = 2)',
    '~ 0 + group + group:splines::ns(log1p(hour), 3)',
    '~ ns(year, df = 6)',
    '~ ns(hour, knots = c(20, 4))',
    '~ ns(hour, knots = 7.5)',
    '~ ns(early, df = 3)',
    '~ ns(late, df = 4)',
    '~ poly(hour, 2)',
    '~ poly(hour, 1) + group',
    '~ poly(year, degree = 5)',
    '~ group * poly(hour, 3, raw = TRUE)',
    '~ ns(hour, 2):poly(year, 2)',
    '~ group + group:patient',
  ],
};
