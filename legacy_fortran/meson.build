legacy = static_library('legacy',
  'reals.f', 'blocks.f', 'start.f', 'addrow.f',
  'func.f', 'search.f', 'fibon.f', 'bayes2.f', 'bayes3.f', 'bayes4.f', 'bayes5.f',
  'bkward.f', 'decide.f', 'expect.f', 'lastlt.f', 'lowbnd.f', 'nstar.f',
  fortran_args: [standard, faithful],
  pic: true,
)

card_and_report = static_library('card_and_report',
  'standalone/rdcard.f', 'standalone/report.f',
  fortran_args: [standard, faithful],
  link_with: legacy,
)

foreach program : ['bayes2', 'bayes3', 'bayes4', 'bayes5']
  executable('taracena-' + program, 'standalone/main.F',
    fortran_args: [
      '-DMETHOD=' + program,
      '-DEXACT=' + (program == 'bayes2' ? '.TRUE.' : '.FALSE.'),
      standard, faithful,
    ],
    link_args: faithful,
    link_with: [card_and_report, legacy],
    install: true,
  )
endforeach
