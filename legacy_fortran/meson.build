units = files(
  'blocks.f', 'start.f', 'addrow.f',
  'func.f', 'search.f', 'fibon.f', 'bayes2.f', 'bayes3.f', 'bayes4.f', 'bayes5.f',
  'bkward.f', 'decide.f', 'expect.f', 'lastlt.f', 'lowbnd.f', 'nstar.f',
)
legacy = static_library('legacy', 'reals.f', units,
  fortran_args: [standard, faithful],
  pic: true,
)

# The same units in the Cyber's arithmetic: each REAL(DP) becomes the TYPE(DP) of cyber/reals.f.
as_words = ['-cpp', '-DREAL=TYPE']
words = static_library('words', 'cyber/instructions.f', 'cyber/reals.f',
  fortran_args: [standard, faithful],
  pic: true,
)
cyber = static_library('cyber', units,
  fortran_args: [as_words, standard, faithful],
  link_with: words,
  pic: true,
)

card_and_report = static_library('card_and_report',
  'standalone/rdopts.f', 'standalone/rdcard.f', 'standalone/report.f',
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
